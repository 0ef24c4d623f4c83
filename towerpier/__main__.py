"""`python -m towerpier` is the `towerpier` command."""

from towerpier.cli import main

if __name__ == "__main__":
    main()
