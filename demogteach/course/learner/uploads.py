"""The files, answers and reports of an upload box, kept in the learner's folder."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from demogteach.course.learner import storage
from demogteach.io.file_names import numbered

FORMAT, VERSION = "demogteach-box", 1
_RESERVED = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\.|$)", re.IGNORECASE)  # on Windows


def safe_name(name: str) -> str:
    """A file name that stays inside its folder, on any system."""
    plain = re.sub(r'[\x00-\x1f\ud800-\udfff<>:"/\\|?*]', "_", name)[-80:].strip(". ") or "file"
    return f"_{plain}" if _RESERVED.match(plain) else plain


class Uploads:
    """Each change is made to the file as it is now, so that two tabs lose nothing."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / "box.json"

    def read(self) -> dict[str, Any]:
        if not self.path.exists():
            return {"files": {}, "answers": {}, "reports": []}
        content = storage.read_json(self.path, FORMAT, VERSION)
        for field, kind in (("files", dict), ("answers", dict), ("reports", list)):
            if not isinstance(content.get(field), kind):
                raise storage.damaged(self.path, f'"{field}" is missing or wrong')
        if not all(
            isinstance(file, dict) and "stored" in file for file in content["files"].values()
        ):
            raise storage.damaged(self.path, 'a file has no "stored" name')
        return {field: content[field] for field in ("files", "answers", "reports")}

    def file(self, stored: str) -> Path:
        return self.folder / "files" / safe_name(str(stored))

    def add_file(self, name: str, content: bytes) -> None:
        """A different file of the same name is stored beside the old one, and takes its place."""
        with self._changing() as kept:
            paths = numbered(self.file(name))
            path = next(one for one in paths if not one.exists() or one.read_bytes() == content)
            path.parent.mkdir(exist_ok=True)
            storage.write_whole(path, content)
            kept["files"][name] = {"stored": path.name, "reading": None}

    def remove_files(self, names: list[str]) -> None:
        """Take files out of the box. They stay in the folder."""
        with self._changing() as kept:
            kept["files"] = {name: one for name, one in kept["files"].items() if name not in names}

    def set_reading(self, name: str, reading: Any) -> None:
        with self._changing() as kept:
            if name in kept["files"]:
                kept["files"][name]["reading"] = reading

    def set_answer(self, question: str, answer: str) -> None:
        with self._changing() as kept:
            kept["answers"][question] = answer

    def add_report(self, report: Any, formats: tuple[str, ...]) -> list[Path]:
        with self._changing() as kept:
            (self.folder / "reports").mkdir(exist_ok=True)
            name = safe_name(report.title.rpartition(":")[0])
            paths: list[Path] = report.save(self.folder / "reports" / name, formats)
            kept["reports"] = [path.name for path in paths]
        return paths

    def last_report(self) -> list[Path]:
        paths = (self.folder / "reports" / safe_name(str(name)) for name in self.read()["reports"])
        return [path for path in paths if path.is_file()]

    @contextmanager
    def _changing(self) -> Iterator[dict[str, Any]]:
        with storage.locked(self.path):
            kept = self.read()
            yield kept
            storage.write_json(self.path, FORMAT, VERSION, kept)
