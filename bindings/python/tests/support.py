import json
import subprocess
import sys
import sysconfig
import textwrap
from pathlib import Path

import pickands

ROOT = Path(__file__).parents[3]
DATA = ROOT / "data"
PROGRAM = Path(sysconfig.get_path("scripts"), "pickands")
QUICK = {"band": "none", "no_check": True, "degree": 4}


def program(*arguments, check=True):
    done = subprocess.run([PROGRAM, *map(str, arguments)], capture_output=True, text=True)
    assert not check or done.returncode == 0, done.stderr
    return done


def program_json(*arguments):
    return json.loads(program(*arguments, "--json").stdout)


def numbers(answer, *ignored):
    """Without the sentences, which name options as each front end does."""
    if isinstance(answer, pickands.results.Record):
        answer = answer.to_dict()
    if isinstance(answer, list):
        return [numbers(item, *ignored) for item in answer]
    if not isinstance(answer, dict):
        return answer
    dropped = {"warnings", "message", *ignored}
    return {key: numbers(value, *ignored) for key, value in answer.items() if key not in dropped}


def python(code):
    """Starts a process, with the package imported."""
    code = "import warnings; warnings.simplefilter('ignore')\nimport pickands\n" + textwrap.dedent(
        code
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([sys.executable, "-u", "-c", code], text=True, **pipes)


def finished(process):
    try:
        output, errors = process.communicate(timeout=120)
    finally:
        process.kill()
    assert process.returncode == 0, errors
    return output
