"""Opens a keystroke log of either format."""

from pathlib import Path

from enface.errors import EnfaceError
from enface.features.keylog.core.events import Log
from enface.features.keylog.core.log_file import is_log, read_log
from enface.features.keylog.core.translog import read_translog
from enface.features.keylog.logs import LOG_SUFFIX
from enface.project.files import read_bytes

MAX_LOG_BYTES = 256 << 20  # Translog's files hold the samples of an eye tracker too


def open_log(path: Path) -> Log:
    """Show its `problems` to the user. A file of which nothing can be read is an error."""
    data, name = read_bytes(path, MAX_LOG_BYTES), str(path)
    if not data and path.suffix == LOG_SUFFIX:  # the disk was full, or the editor crashed just then
        return Log(name, problems=[f"{name} is empty, so it has no events"])
    if not data:
        raise EnfaceError(f"{name} is empty")
    return read_log(data, name) if is_log(data) else read_translog(data, name)
