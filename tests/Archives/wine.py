"""Runs Windows programs in a Wine prefix of their own, without a network."""
import contextlib
import os
import subprocess

from archives import HOME, SCRATCH, run, unpacked

TEMPORARY = HOME / "Temp ü"
OFFLINE = ["unshare", "--net", *([] if os.geteuid() == 0 else ["--map-current-user"])]


def windows_path(path):
    return "Z:" + str(path).replace("/", "\\")


ENVIRONMENT = {
    "PATH": os.environ["PATH"],
    "HOME": str(HOME),
    "LC_ALL": "C.UTF-8",
    "WINEPREFIX": str(SCRATCH / "wine"),
    "WINEDEBUG": "-all",
    # Under Wine the runtime crashes without this.
    "DOTNET_EnableWriteXorExecute": "0",
}


def start():
    TEMPORARY.mkdir()
    (SCRATCH / "wine").mkdir()

    # Otherwise the server ends a moment after each program, and one that starts just then fails.
    _quietly("wineserver", "--persistent")

    # Otherwise Wine offers to download Mono and Gecko, and adds to the desktop's menus.
    _quietly("env", "WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=", "wine", "wineboot", "--init")
    _quietly("wine", "winecfg", "-v", "win10")
    for name in ["TMP", "TEMP"]:
        _quietly("wine", "reg", "add", r"HKCU\Environment", "/v", name, "/d", windows_path(TEMPORARY), "/f")


def stop():
    """Ends only the server of our own prefix."""
    _quietly("wineserver", "--kill")
    _quietly("wineserver", "--wait")


def on_windows(folder, *arguments, status=0):
    return run([*OFFLINE, "wine", unpacked("win-x64") / "maplabel.exe", *arguments], folder, ENVIRONMENT, status)


@contextlib.contextmanager
def held_open(path):
    """As by a viewer. The file must be larger than a pipe holds, since `type` has it open until we have read it all."""
    command = [*OFFLINE, "wine", "cmd", "/c", "type", path.name]
    with subprocess.Popen(command, cwd=path.parent, env=ENVIRONMENT, stdout=subprocess.PIPE) as holder:
        holder.stdout.read(1)
        yield
        holder.stdout.read()


def _quietly(*command):
    """Wine's services outlive the command, and would keep a pipe open."""
    nowhere = subprocess.DEVNULL
    subprocess.run([*OFFLINE, *command], env=ENVIRONMENT, stdin=nowhere, stdout=nowhere, stderr=nowhere, check=True)
