import atexit
import gc
import os

from soillab.adapters import bootstrap
from soillab.adapters.cli.main import run


def main() -> None:
    # A command's objects are mostly its imports, so looking for garbage among them is time lost.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    # A curve has a dozen points, and OpenBLAS would reserve memory for a thread on every core.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    run(bootstrap)


if __name__ == "__main__":
    main()
