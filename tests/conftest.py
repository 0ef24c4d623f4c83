import gc
import os

# The matrices are small: BLAS threads only fight the test workers.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_finish():
    gc.freeze()  # else scanning the imported modules for cycles takes a tenth of the run
