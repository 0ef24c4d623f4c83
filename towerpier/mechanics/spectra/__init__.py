"""Response spectra, and the combination of modal peaks."""
