"""The reader's process: a workbook in, its sheets or a refusal out, until its input ends."""

import pickle
import sys
import warnings
from contextlib import suppress

from ....domain.core.objections import Refusal, refuse
from .reader import MOST_MEGABYTES, Sheets, too_heavy


def main() -> None:
    asked, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    warnings.simplefilter("ignore")
    # openpyxl loads numpy if it can, whose threads would reserve most of the memory.
    sys.modules["numpy"] = None  # type: ignore[assignment]
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # A lower limit is in force.
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEGABYTES * 2**20,) * 2)
    with suppress(EOFError, KeyboardInterrupt):
        while True:
            pickle.dump(_answer(pickle.load(asked)), answers)
            answers.flush()


def _answer(data: bytes) -> Sheets | Refusal:
    from .cells import sheets_of

    try:
        return sheets_of(data)
    except Refusal as refusal:
        return refusal
    except MemoryError:
        return too_heavy()
    except KeyboardInterrupt:
        raise
    except BaseException:  # A panic in calamine is no Exception.
        return refuse("file.workbook-damaged")


if __name__ == "__main__":
    main()
