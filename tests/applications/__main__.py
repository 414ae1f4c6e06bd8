"""Drive real applications natively and under glcompat, and compare screens, exceptions and frame time."""

import argparse
import statistics
import sys
from fnmatch import fnmatch
from pathlib import Path

import numpy as np
from PIL import Image

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from applications import catalogue, sittings
from corpus.trials import Run

MEDIAN_SPEED, LEAST_SPEED = 0.9, 0.5
TILE = (400, 300)
RED = np.uint8([255, 0, 0])


def parse_arguments():
    parser = argparse.ArgumentParser(prog="scripts/applications.sh", description=__doc__)
    parser.add_argument("names", nargs="*", default=["*"], help="applications to run, as patterns like 'silx*'")
    parser.add_argument("--api", choices=("core", "es"), action="append", help="default: both")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--native", action="store_true", help="only run natively, to try a new driver")
    parser.add_argument("--reuse", action="store_true", help="reuse native runs, which makes the speeds rougher")
    only.add_argument("--profile", action="store_true", help="only profile the timed frames under glcompat")
    parser.add_argument("--home", type=Path, default=Path("build/applications"), help="default: %(default)s")
    arguments, known = parser.parse_args(), catalogue.applications()
    for pattern in arguments.names:
        if not any(fnmatch(it.name, pattern) for it in known):
            parser.error(f"no application is called {pattern!r}; there are: {', '.join(it.name for it in known)}")
    return arguments, [it for it in known if any(fnmatch(it.name, pattern) for pattern in arguments.names)]


def print_row(*cells):
    print(f"| {' | '.join(cells)} |", flush=True)


def save_sheet(path, native, others):
    """A row for each picture: native, then each api with the pixels that differ in red."""
    columns = [(native, {}), *((it, sittings.verdicts(native, it)) for it in others)]
    sheet = Image.new("RGB", (TILE[0] * len(columns), TILE[1] * max(1, len(native.pictures))))
    for column, (sitting, verdicts) in enumerate(columns):
        for row, (name, picture) in enumerate(sitting.pictures.items()):
            wrong = verdicts[name].wrong if name in verdicts else None
            tile = Image.fromarray(picture if wrong is None else np.where(wrong[..., None], RED, picture))
            tile = tile.crop(tile.getbbox())
            tile.thumbnail(TILE)
            sheet.paste(tile, (TILE[0] * column, TILE[1] * row))
    sheet.save(path, compress_level=1)


def misses(native, ours, api):
    if fault := sittings.fault(native, ours, api):
        return fault
    return ", ".join(f"{name}: {it.summary}" for name, it in sittings.verdicts(native, ours).items() if not it.matches)


def worst_share(native, ours):
    """Of the pixels drawn in a picture."""
    verdicts = sittings.verdicts(native, ours)
    return max(it.wrong.sum() / Run(picture=native.pictures[name]).drawn for name, it in verdicts.items())


def trial(shelf, application, apis, reuse):
    """Print the application's row. Returns whether it is right, and its speed on each api."""
    cells = [application.name, shelf.version(application.packages[0]), application.toolkit]
    native = sittings.sit(shelf, application, reuse=reuse)
    unfit = sittings.unfit(native)
    ours = {} if unfit else {api: sittings.sit(shelf, application, api) for api in apis if api in application.apis}
    save_sheet(shelf.home / "runs" / f"{application.name}.png", native, ours.values())
    if unfit:
        print_row(*cells, f"**natively: {unfit}**")
        return False, {}
    is_right, plain = True, None
    for api in apis:
        if (sitting := ours.get(api)) is None:
            cells.append("not offered")
            continue
        wrong, result = misses(native, sitting, api), "right"
        if wrong and application.has_control and not sittings.fault(native, sitting, api):
            plain = plain or sittings.sit(shelf, application, form="control", reuse=reuse)
            wrong = sittings.unfit(plain) or misses(plain, sittings.sit(shelf, application, api, "control"), api)
            wrong = wrong and f"{wrong}, even in the control"
            result = f"right in the control; as written {worst_share(native, sitting):.2%} differs"
        cells.append(f"**{wrong}**" if wrong else result)
        is_right &= not wrong
    speeds = {
        api: native.seconds / it.seconds
        for api, it in ours.items()
        if it.seconds and not sittings.fault(native, it, api)
    }
    print_row(*cells, f"{1000 * native.seconds:.1f}", *(f"{speeds[api]:.2f}x" if api in speeds else "" for api in apis))
    return is_right, speeds


def main():
    arguments, chosen = parse_arguments()
    apis = [] if arguments.native else arguments.api or ["core", "es"]
    shelf = catalogue.Shelf(arguments.home.absolute())
    if arguments.profile:
        for application in chosen:
            sittings.sit(shelf, application, apis[0], "profiled")
            print(shelf.home / "runs" / application.name / f"{apis[0]}-profiled/output.txt")
        return 0
    headings = ["Application", "Version", "Toolkit", *apis, "Native ms", *(f"Speed on {api}" for api in apis)]
    print_row(*headings)
    print_row(*["---"] * len(headings))
    results = [trial(shelf, application, apis, arguments.reuse) for application in chosen]

    right = sum(is_right for is_right, _ in results)
    print(f"\n{right} of {len(results)} are right. The pictures and logs are in {shelf.home / 'runs'}")
    is_fast = True
    for api in apis:
        if ratios := [speeds[api] for _, speeds in results if api in speeds]:
            median = statistics.median(ratios)
            print(f"Speed on {api} against native: median {median:.2f}x, least {min(ratios):.2f}x")
            is_fast &= min(ratios) >= LEAST_SPEED and (median >= MEDIAN_SPEED or arguments.names != ["*"])
    return right < len(results) or not is_fast


sys.exit(main())
