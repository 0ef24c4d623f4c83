import os

# The matrices are small: BLAS threads only fight the test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
