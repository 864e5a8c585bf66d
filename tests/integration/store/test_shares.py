import sys

import pytest

from soillab import Laboratory
from soillab.adapters.store.database import shares

MOUNTS = r"""/dev/sda1 / ext4 rw 0 0
systemd-1 /mnt/lab autofs rw 0 0
files:/lab /mnt/lab nfs4 rw 0 0
/dev/sdb1 /mnt/lab/local ext4 rw 0 0
//files/общая /mnt/общая\040папка cifs rw 0 0
lab@files: /home/lab/files fuse.sshfs rw 0 0
"""


@pytest.mark.parametrize(
    ("folder", "remote"),
    [
        ("/home/lab", False),
        ("/mnt/lab", True),
        ("/mnt/laboratory", False),
        ("/mnt/lab/local", False),
        ("/mnt/общая папка/грунты", True),
        ("/home/lab/files", True),
    ],
)
def test_the_nearest_mount_says_whether_a_file_is_remote(folder, remote):
    assert shares.is_mounted_remotely(f"{folder}/lab.db", MOUNTS) == remote


def test_a_windows_path_is_remote_if_it_names_a_server():
    assert all(map(shares.is_unc, (r"\\files\lab\a.db", "//files/lab/a.db", r"\\?\UNC\f\l\a.db")))
    assert not any(map(shares.is_unc, (r"C:\lab\a.db", r"\\?\C:\lab\a.db", r"\lab\a.db")))


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no table of mounts")
def test_a_store_on_a_share_opens_with_a_warning(tmp_path, monkeypatch, caplog):
    mounts = tmp_path / "mounts"
    mounts.write_text(f"files:/lab {tmp_path.resolve()} nfs rw 0 0\n", encoding="utf-8")
    monkeypatch.setattr(shares, "MOUNTS", mounts)

    Laboratory(tmp_path / "lab.db", lang="en").close()

    assert "network share" in caplog.text
