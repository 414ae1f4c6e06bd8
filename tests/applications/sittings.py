"""Drive an application once, natively or under glcompat, and judge that against the native sitting."""

import hashlib
import json
import os
import re
import shutil
import signal
import statistics
import subprocess
from contextlib import closing
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image

from applications.user import SCREEN, User
from corpus import trials
from support.display import Display

INSIDE = Path(__file__).with_name("inside.py")
CHECKOUT = Path(__file__).parents[2]
_EXCEPTION = re.compile(r"^(?:[\w.]*(?:Error|Exception)|glcompat\.[\w.]+)\b.*", re.MULTILINE)


@dataclass
class Sitting:
    pictures: dict[str, np.ndarray]
    errors: list[str]
    """The exceptions that it printed."""
    failure: str | None
    """Why the driver did not get to its end."""
    contexts: list[str]
    seconds: float | None
    """The median processor time of a frame."""
    es_version: str = "3.0"


@cache
def without_network():
    """The words that start a command in a network namespace of its own, which is connected to nothing."""
    words = ["unshare", "--map-root-user", "--net"]
    if shutil.which(words[0]) and subprocess.run([*words, "true"], capture_output=True).returncode == 0:
        return words
    print("This machine allows no network namespace, so only their settings keep the applications off the network.")
    return []


def sit(shelf, application, api=None, form="written", reuse=False):
    """Natively, or with an `api` under glcompat. With `reuse`, an earlier sitting with the same driver will do."""
    kept = shelf.home / "runs" / application.name / f"{api or 'native'}-{form}"
    sources = application.path, INSIDE, INSIDE.with_name("user.py"), *sorted(INSIDE.parent.glob("scenes/*.py"))
    digest, facts = hashlib.sha256(b"".join(it.read_bytes() for it in sources)).hexdigest(), kept / "facts.json"
    earlier = json.loads(facts.read_text()) if reuse and facts.exists() else {}
    if earlier.get("digest") != digest or earlier["failure"]:
        shutil.rmtree(kept, ignore_errors=True)
        kept.mkdir(parents=True)
        facts.write_text(json.dumps({**_drive(shelf, application, api, form, kept), "digest": digest}, indent=1))
    found = json.loads(facts.read_text())
    pictures = {name: np.asarray(Image.open(kept / f"{name}.png")) for name in found["pictures"]}
    return Sitting(pictures, *map(found.get, ("errors", "failure", "contexts", "seconds")), application.es_version)


def _drive(shelf, application, api, form, kept):
    work = kept.with_name("work")  # one path for every sitting, as windows show it
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir()
    environment = {
        "PYTHONPATH": os.pathsep.join(map(str, [CHECKOUT, *map(shelf.import_path, application.packages)])),
        "PYTHONHASHSEED": "0",
        "HOME": str(work),
        "XDG_CACHE_HOME": str(shelf.home / "cache"),
        "NO_AT_BRIDGE": "1",
        "MESA_DEBUG": "1",  # names the call behind each GL error in the log
        "MESA_GLES_VERSION_OVERRIDE": application.es_version,
    }
    runner = ["-m", "glcompat", "run", "--api", api] if api else []
    words = [INSIDE, application.path, shelf.folder(application.packages[0]), form]
    command = [*without_network(), shelf.python, *runner, *words]
    signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])  # inherited, so that every thread leaves it to sigwait
    user = failure = None
    with closing(Display(*SCREEN)) as display, display.start(command, work, **environment) as program:
        try:
            user = User(display, program, work, bool(application.frame_ends_with), form == "profiled")
            application.drive(user)
        except (AssertionError, subprocess.SubprocessError) as error:
            status = program.process.poll()
            failure = str(error).partition("\n")[0][:100] if status is None else f"ended with status {status}"
            Image.fromarray(display.picture()).save(kept / "failure.png")
    output = "\n".join([*(line for line in program.lines if line not in ("", "frame ended")), program.errors])
    (kept / "output.txt").write_text(output)
    pictures, seconds = (user.pictures, user.seconds) if user else ({}, [])
    for name, picture in pictures.items():
        Image.fromarray(picture).save(kept / f"{name}.png", compress_level=1)
    return {
        "pictures": list(pictures),
        "errors": list(dict.fromkeys(re.sub(r"0x\w{8,}", "0x", line)[:160] for line in _EXCEPTION.findall(output))),
        "failure": failure,
        "contexts": re.findall(r"^context: (.*)", output, re.MULTILINE),
        "seconds": statistics.median(seconds) if seconds else None,
    }


def unfit(native):
    """Why nothing can be learnt from a comparison with this sitting, if so."""
    if native.failure:
        return "; ".join([native.failure, *native.errors[-1:]])
    if blank := [name for name, picture in native.pictures.items() if not trials.Run(picture=picture).drawn]:
        return f"{blank[0]} is blank"
    if len({picture.tobytes() for picture in native.pictures.values()}) < max(2, len(native.pictures)):
        return "the driver's input does not change the picture each time"
    return None if native.seconds else "the driver times nothing"


def fault(native, ours, api):
    """What is wrong other than pixels. Only the exceptions that come natively are allowed."""
    faults = [error for error in ours.errors if error not in native.errors]
    faults += [ours.failure] if ours.failure else []
    wanted = f"OpenGL ES {ours.es_version}" if api == "es" else trials.PROFILES[api]
    faults += [f"the context was {it}" for it in ours.contexts if wanted not in it]
    faults += [] if ours.contexts else ["nothing was drawn through glcompat"]
    return faults[0] if faults else None


def verdicts(native, ours):
    """The corpus's verdict on each picture."""
    return {
        name: trials.judge(trials.Run(picture=picture), trials.Run(picture=ours.pictures.get(name)))
        for name, picture in native.pictures.items()
    }
