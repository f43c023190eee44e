"""A running explorer, and Chromium to look at it. The benchmark and the docs' pictures use these too."""

import contextlib
import os
import re
import shutil
import subprocess
import sys

from playwright.sync_api import sync_playwright

CHROMIUM = os.environ.get("FSO_OUTAGE_CHROMIUM") or shutil.which("chromium")


@contextlib.contextmanager
def explorer(*flags, python=sys.executable):
    """The address of `fso-outage explore`, on a free port."""
    arguments = [python, "-m", "fso_outage", "explore", "--port", "0", *flags]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


@contextlib.contextmanager
def chromium():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-quic"])


def settle(page):
    """Wait until the page has shown its answer to every edit."""
    page.wait_for_selector("main[aria-busy=false]")


def enter(page, name, text):
    page.fill(f"#{name}", text)
    page.press(f"#{name}", "Enter")
    settle(page)
