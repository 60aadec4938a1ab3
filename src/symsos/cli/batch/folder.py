"""The output folder: certificates, and the result lines from which a later run resumes."""

import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from symsos import verifier
from symsos.api.result import Result
from symsos.cli.batch.jobs import Job, digest
from symsos.errors import InputError
from symsos.runtime import files

RESULTS, VERSION = "results.jsonl", 1

Line = dict[str, Any]


class Folder:
    """A certificate is on disk before its line is appended, so a kill at any moment loses only unfinished work."""

    def __init__(self, path: Path, jobs: Sequence[Job]) -> None:
        self.path, self.results, self._jobs = path, path / RESULTS, jobs
        self.lines: dict[int, Line] = {}  # by the job's line number
        stored = list(self._read())
        self._refuse_foreign_files({line["certificate"] for line in stored})
        files.remove_drafts(path)
        earlier = {line["key"]: line for line in stored if line["status"] != "error" and self._is_intact(line)}
        for job in jobs:
            line = earlier.pop(job.key, None)
            if line and line["certificate"] in (None, job.file_name):
                self.lines[job.line] = _placed(job, line)
        ids = {json.dumps(job.passed["id"]) for job in jobs if job.key and "id" in job.passed}
        names = {job.file_name.lower() for job in jobs}
        self._others = [
            line | {"line": None}
            for line in earlier.values()
            if json.dumps(line.get("id")) not in ids and str(line["certificate"]).lower() not in names
        ]
        self.rewrite()

    def is_finished(self, job: Job) -> bool:
        """A result that fell short gets another try when it is given more time, and a doubted one when it is strict."""
        line = self.lines.get(job.line)
        if line is None or _is_refused(job, line):
            return False
        return not (line["reason"] and job.time_limit > float(line["time_limit"] or "inf"))

    def add(self, job: Job, result: Line, certificate: str | None) -> Line:
        earlier = self.lines.get(job.line)
        if certificate is None and earlier and earlier["certificate"] and not _is_refused(job, earlier):
            if result["status"] == "error":
                return earlier
            line = earlier
        else:
            line = Result(status="unknown").to_dict() | {"task": job.record.get("task")} | result
            line |= {"certificate": certificate and job.file_name, "sha256": certificate and digest(certificate)}
            self._store(job, certificate)
        limit = job.time_limit if 0 < job.time_limit < float("inf") else None
        line = self.lines[job.line] = _placed(job, line | {"time_limit": limit, "key": job.key, "version": VERSION})
        files.append_text(self.results, json.dumps(line) + "\n")
        return line

    def rewrite(self) -> None:
        """In the order of the problems, and then the results of problems that have left the file."""
        lines = [*(self.lines[job.line] for job in self._jobs if job.line in self.lines), *self._others]
        files.write_text(self.results, "".join(json.dumps(line) + "\n" for line in lines))

    def _refuse_foreign_files(self, listed: set[str | None]) -> None:
        """A kill can leave a certificate without its line, but never without the file of results."""
        for job in self._jobs:
            target = self.path / job.file_name
            if not self._is_taken(job) or job.file_name in listed:
                continue
            if not (self.results.exists() and target.is_file() and verifier.FORMAT in files.read_text(target)[:100]):
                raise InputError(f"{target} exists and is not from a batch; move it, or choose another folder")

    def _is_taken(self, job: Job) -> bool:
        return bool(job.file_name) and os.path.lexists(self.path / job.file_name)

    def _store(self, job: Job, certificate: str | None) -> None:
        target = self.path / job.file_name
        if self._is_taken(job) and (certificate is None or target.is_symlink()) and not target.is_dir():
            target.unlink()  # it proves an earlier problem of this name, or leads out of the folder
        if certificate is not None:
            files.write_text(target, certificate)

    def _read(self) -> Iterator[Line]:
        texts = files.read_lines(self.results) if self.results.exists() else []
        for number, text in enumerate(texts, 1):
            try:
                line = json.loads(text)
            except (ValueError, RecursionError):
                if not text.strip() or text.startswith(("{", "\0")):
                    continue  # cut short by a kill
                line = None
            if not isinstance(line, dict) or type(line.get("version")) is not int:
                raise InputError(f"{self.results}, line {number}, is not the result of a batch; choose another folder")
            if line["version"] > VERSION:
                raise InputError(f"{self.results} was written by a newer symsos")
            if _is_complete(line):
                yield line

    def _is_intact(self, line: Line) -> bool:
        if line["certificate"] is None:
            return True
        try:
            return bool(digest(files.read_text(self.path / Path(line["certificate"]).name)) == line["sha256"])
        except InputError:
            return False


def _is_refused(job: Job, line: Line) -> bool:
    return job.record.get("strict") is True and bool(warnings_in(line))


def warnings_in(line: Line) -> list[str]:
    """A line of an earlier release has none."""
    warnings = line.get("warnings")
    return warnings if isinstance(warnings, list) else []


def _is_complete(line: Line) -> bool:
    kinds: dict[str, Any] = dict.fromkeys(("reason", "certificate", "sha256"), str | None)
    kinds |= {"key": str, "status": str, "time_limit": float | int | None}
    return all(key in line and isinstance(line[key], kind) for key, kind in kinds.items())


def _placed(job: Job, line: Line) -> Line:
    """With the place, id and meta that the problem has now."""
    rest = {key: value for key, value in line.items() if key not in ("id", "line", "meta")}
    return {"id": None, "line": job.line} | rest | job.passed
