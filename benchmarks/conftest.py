import os

# Before NumPy loads. The ratios compare one thread with one thread, and BLAS threads slow small solves.
os.environ.setdefault("OMP_NUM_THREADS", "1")
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
