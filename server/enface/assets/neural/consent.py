"""The question that comes before a download, and the memory of a refusal."""

from contextlib import suppress
from pathlib import Path

from enface.assets.neural.cache import Slot
from enface.assets.neural.models import Choice


def question(choice: Choice) -> str:
    """The hub is not asked for a size: that would be a request before the consent."""
    size = f"about {choice.size_mb} MB" if choice.size_mb else "size unknown, often 300 MB"
    licence = f", {choice.licence}" if choice.licence else ""
    return (
        f"Download the translation model {choice.name} from huggingface.co ({size}{licence})? "
        "It makes completion better, runs on this machine and sends no text anywhere."
    )


def was_refused(choice: Choice) -> bool:
    return _marker(choice).exists()


def remember_refusal(choice: Choice) -> None:
    with suppress(OSError):  # at worst the question is asked again
        _marker(choice).parent.mkdir(parents=True, exist_ok=True)
        _marker(choice).touch()


def _marker(choice: Choice) -> Path:
    return Slot.of(choice.name).folder / "refused"
