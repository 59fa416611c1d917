"""The API changes nothing that the rest of its caller's process can see, before, during or after a call."""

import subprocess
import sys

import pytest
from support import SAMPLES

# A program of its own, since pytest changes much of this itself. It prints what has changed.
HOST = """
import csv, decimal, gc, locale, logging, multiprocessing, os, signal, socket, sys, tempfile, threading, time, warnings

def state():
    own = {
        "collector": (gc.isenabled(), gc.get_threshold(), gc.get_freeze_count(), [*gc.callbacks]),
        "streams": (sys.stdin, sys.stdout, sys.stderr),
        "hooks": (sys.excepthook, sys.unraisablehook, threading.excepthook, warnings.showwarning),
        "limits": (sys.getrecursionlimit(), sys.getswitchinterval(), csv.field_size_limit(), socket.getdefaulttimeout()),
        "signals": [signal.getsignal(number) for number in signal.valid_signals()],
        "places": (dict(os.environ), os.getcwd(), tempfile.gettempdir(), [*sys.path]),
        "locale": locale.setlocale(locale.LC_ALL),
        "warnings": [*warnings.filters],
        "logging": logging.root.manager.disable,
    }
    for name in "", "weasyprint", "weasyprint.progress", "fontTools", "pymarc", "pypdf":
        log = logging.getLogger(name)
        own[f"log {name}"] = log.level, log.propagate, log.disabled, [*log.handlers], [*log.filters]
    for name, space in spaces.items():
        own[name] = {key: id(vars(space).get(key)) for key in keys[name]}
    return own

def compare():
    changed.update(name for name, value in state().items() if value != before[name])

def watch():
    while not done.wait(0.002):
        compare()
        looks.append(1)

import fontTools.subset, jinja2, pypdf, pymarc, tqdm, weasyprint  # what they do as they load is their own affair
modules = {name: each for name, each in sys.modules.items() if name.split(".")[0] in ("weasyprint", "pymarc", "jinja2")}
classes = {f"{name}.{key}": each for name in modules for key, each in vars(modules[name]).items() if isinstance(each, type) and each.__module__ == name}
spaces = {**modules, **classes, "tqdm": tqdm.tqdm}
keys = {name: [key for key, each in vars(space).items() if callable(each) or name == "tqdm"] for name, space in spaces.items()}
before, changed, looks, done = state(), set(), [], threading.Event()
watcher = threading.Thread(target=watch, daemon=True)
watcher.start()

import renderer
samples, out = sys.argv[1:3]
books = list(renderer.read(f"{samples}/copies.txt", f"{samples}/scripts.txt", f"{samples}/books.csv"))
exec(sys.argv[3])
done.set()
watcher.join()
compare()
assert len(looks) > 3 and multiprocessing.get_start_method(allow_none=True) is None
print(*sorted(changed))
"""


def changed_by(work, folder):
    done = subprocess.run([sys.executable, "-c", HOST, SAMPLES, folder, work], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.parametrize(
    "work",
    [
        "renderer.render_cards(books).pdf(); renderer.render_cards(books, style='typeset').pdf()",
        "renderer.render_labels(books, label='spine,barcode', report=str).pdf(); renderer.Renderer().calibration_sheet()",
        "renderer.render_display(books).write(out); renderer.render_display(books, view='history').html(); renderer.check(books).text(); renderer.Fetcher('loc', cache=False)",
        "renderer.render_cards(books[:1] * 101).write(f'{out}/cards.txt', jobs=2)",
    ],
    ids=["cards", "labels", "displays", "processes"],
)
def test_another_thread_sees_no_change(work, tmp_path):
    assert changed_by(work, tmp_path) == []


def test_it_would_see_one_that_is_undone(tmp_path):
    work = "gc.disable(); was = weasyprint.layout.make_margin_boxes; weasyprint.layout.make_margin_boxes = str\nn = len(looks)\nwhile len(looks) < n + 4: time.sleep(0.01)\ngc.enable(); weasyprint.layout.make_margin_boxes = was"
    assert changed_by(work, tmp_path) == ["collector", "weasyprint.layout"]


def test_a_missing_character_is_named_though_the_host_has_turned_logging_off(tmp_path):
    program = "import logging, renderer; logging.disable(); renderer.render_cards(renderer.read('245 00 $a\\U0010fffd'.encode()), report=print).pdf()"
    assert b"no installed font has U+10FFFD" in subprocess.check_output([sys.executable, "-c", program])
