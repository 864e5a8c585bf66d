"""Telling whether a file is on a network share, where SQLite's locks cannot be trusted."""

import os
import re
import sys
from pathlib import Path

MOUNTS = Path("/proc/self/mounts")
_REMOTE_SYSTEM = re.compile(r"nfs4?|cifs|smb\w*|(fuse\.)?(sshfs|rclone|davfs2?|gvfsd-fuse)")
_UNC = re.compile(r"\\\\([?.]\\UNC\\|[^?.\\])", re.IGNORECASE)
_DRIVE_REMOTE = 4


def on_a_network_share(file: Path) -> bool:
    try:
        real = file.resolve()
        if sys.platform == "win32":
            from ctypes import windll

            return is_unc(str(real)) or windll.kernel32.GetDriveTypeW(real.anchor) == _DRIVE_REMOTE
        return is_mounted_remotely(str(real), os.fsdecode(MOUNTS.read_bytes()))
    except OSError:
        return False


def is_unc(path: str) -> bool:
    return bool(_UNC.match(path.replace("/", "\\")))


def is_mounted_remotely(path: str, mounts: str) -> bool:
    """The deepest mount that holds the path decides, and of equals the latest."""
    depth, system = 0, ""
    for _, escaped, kind, *_ in (line.split(" ") for line in mounts.split("\n") if line):
        point = re.sub(r"\\([0-7]{3})", lambda found: chr(int(found[1], 8)), escaped)
        if len(point) >= depth and f"{path}/".startswith(point.rstrip("/") + "/"):
            depth, system = len(point), kind
    return bool(_REMOTE_SYSTEM.fullmatch(system))
