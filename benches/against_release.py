#!/usr/bin/env python3
"""Times a mixed class with this version and an earlier one, and compares the marks and groups that they give."""

import argparse
import json
import subprocess
from pathlib import Path
from typing import Any

import classes
from timing import REPORTS, ROOT, WORK, build, grade, race, run

FIRST_RELEASE = "b89c508"


def build_commit(commit: str) -> Path:
    source = WORK / commit
    if not source.exists():
        source.mkdir(parents=True)
        archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
        subprocess.run(["tar", "-x", "-C", source], input=archive, check=True)
    return build(source)


def answers(binary: Path, course: Path) -> dict[tuple[str, str], dict[str, Any]]:
    run(grade(binary, course))
    students = json.loads((REPORTS / "results.json").read_text())["students"]
    return {(student["id"], answer["exercise"]): answer for student in students for answer in student["answers"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--old", type=Path, metavar="BINARY", help=f"default: commit {FIRST_RELEASE}, built here")
    parser.add_argument("--new", type=Path, metavar="BINARY", help="default: this version, built here")
    parser.add_argument("--students", type=int, default=1000)
    parser.add_argument("--rounds", type=int, default=3)
    args = parser.parse_args()
    binaries = [args.old or build_commit(FIRST_RELEASE), args.new or build()]
    course = classes.mixed(WORK / "mixed", args.students)
    old, new = race([grade(binary, course) for binary in binaries], args.rounds)
    print(f"{args.students} students with 10 mixed exercises, default reports")
    print(f"  old: {old}\n  new: {new.against(old)}")
    before, after = (answers(binary, course) for binary in binaries)
    pairs = [(answer, after[key]) for key, answer in before.items()]
    for field in ("verdict", "group"):
        print(f"  {field}: {sum(one.get(field) != other.get(field) for one, other in pairs)} of {len(pairs)} differ")
    print(f"  largest change of a mark: {max(abs(one['score'] - other['score']) for one, other in pairs):.2f}")


if __name__ == "__main__":
    main()
