#!/usr/bin/env python3
"""Times the release binary beside the Python libraries that instructors script with, whole process against whole
process. It builds the binary, and installs automata-lib and pyformlang into target/bench.

    benches/against_python.py [--grammars COURSE]

COURSE is a folder with exercises/ and submissions/ of context-free grammars in the plain form `S -> aSb |`.
"""
import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import time
import venv
from pathlib import Path

import classes

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
BINARY = ROOT / "target" / "release" / "flagrade"
PEERS = ["automata-lib==9.2.0", "pyformlang==1.0.11"]
BARE = ["--format", "json", "--feedback", "words"]


def python_with_peers():
    python = WORK / "venv" / "bin" / "python"
    if not python.exists():
        venv.create(WORK / "venv", with_pip=True)
    subprocess.run([python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *PEERS], check=True)
    return python


def run(command):
    """Seconds, peak megabytes and output of one process."""
    began = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.PIPE)
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(f"{command} failed")
    return time.perf_counter() - began, usage.ru_maxrss / 1024, output


def grade(course, flags):
    return [BINARY, "grade", course / "exercises", course / "submissions", "--out", WORK / "reports", *flags]


def race(commands, rounds):
    """The median seconds and the peak memory of each command. They take turns, so that all meet the same load."""
    results = [[] for _ in commands]
    for _ in range(rounds):
        for own, command in zip(results, commands):
            shutil.rmtree(WORK / "reports", ignore_errors=True)
            own.append(run(command))
    return [(statistics.median(r[0] for r in own), max(r[1] for r in own)) for own in results]


def check_agreement(course, peer):
    run(grade(course, BARE))
    students = json.loads((WORK / "reports" / "results.json").read_text())["students"]
    ours = {f"{s['id']}/{a['exercise']}": a["verdict"] == "correct" for s in students for a in s["answers"]}
    if ours != json.loads(run(peer)[2]):
        sys.exit("flagrade and automata-lib disagree on a verdict")
    return sum(ours.values()), len(ours)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--grammars", type=Path, metavar="COURSE", help="default: a generated class")
    parser.add_argument("--rounds", type=int, default=5)
    args = parser.parse_args()
    subprocess.run(["cargo", "build", "--release", "--quiet"], cwd=ROOT, check=True)
    peer = [python_with_peers(), Path(__file__).with_name("peers.py")]

    course = classes.expressions(WORK / "expressions", students=500)
    right, total = check_agreement(course, [*peer, "expressions", course])
    commands = [[*peer, "expressions", course], grade(course, BARE), grade(course, [*BARE, "--jobs", "1"]), grade(course, [])]
    (theirs, _), *ours = race(commands, args.rounds)
    print(f"{total} expressions, all different, {right} right; automata-lib gives the same verdicts in {theirs:.2f} s")
    for name, (seconds, _) in zip(["json and words", "the same on one thread", "default reports"], ours):
        print(f"  {name}: {seconds:.3f} s, {theirs / seconds:.1f} times as fast")

    course = args.grammars or classes.grammars(WORK / "grammars", students=10)
    (theirs, _), (seconds, _) = race([[*peer, "grammars", course], grade(course, BARE)], args.rounds)
    print(f"grammars; pyformlang lists their words to length 7 in {theirs:.2f} s")
    print(f"  json and words: {seconds:.3f} s, {theirs / seconds:.1f} times as fast")

    sizes = [100, 1000]
    courses = [classes.mixed(WORK / f"mixed-{size}", students=size) for size in sizes]
    timings = race([grade(course, []) for course in courses], 1)
    for size, (seconds, megabytes) in zip(sizes, timings):
        print(f"{size} students with 10 mixed exercises, default reports: {seconds:.1f} s, {megabytes:.0f} MB")
    print(f"  ten times the class takes {timings[1][0] / timings[0][0]:.1f} times as long")


main()
