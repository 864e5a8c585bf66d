import atexit
import gc

from soillab.adapters import bootstrap
from soillab.adapters.cli.main import run


def main() -> None:
    # A command's objects are mostly its imports, so looking for garbage among them is time lost.
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)
    run(bootstrap)


if __name__ == "__main__":
    main()
