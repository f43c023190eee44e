"""How long the explorer takes to show a change, in Chromium on the same machine."""

import statistics
import sys
from pathlib import Path

import processor

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests/helpers"))

from browser import chromium, enter, explorer, settle

TARGET_MS = 200
# From a slider's step to the frame after the one in which the number and the curve have changed.
STEP = """() => new Promise((done) => {
  const [slider, start] = [document.getElementById("jitter_cm-slider"), performance.now()];
  const painted = () => requestAnimationFrame(() => setTimeout(() => done(performance.now() - start)));
  const observer = new MutationObserver(() => (observer.disconnect(), painted()));
  observer.observe(document.getElementById("value"), { childList: true });
  slider.stepUp();
  slider.dispatchEvent(new Event("input"));
})"""
# Each has its flags, its metric, its axis and its number of pins.
CASES = {
    "The paper's link": ("", "outage", "snr_db", 0),
    "BER against distance, with five pins": ("", "ber", "distance_km", 5),
    "The exact overlap, against the beam": (
        "--preset moderate --overlap exact --snr-db 90 --target-outage 1e-6",
        "outage",
        "beam_width_cm",
        0,
    ),
    "The exact overlap's BER": (
        "--preset moderate --overlap exact --snr-db 90 --target-outage 1e-6",
        "ber",
        "snr_db",
        0,
    ),
}

if __name__ == "__main__":
    print(processor.describe())
    with chromium() as browser:
        for name, (flags, metric, against, pins) in CASES.items():
            with explorer(*flags.split()) as address:
                page = browser.new_page(viewport={"width": 1400, "height": 900})
                page.goto(address)
                page.select_option("#metric", metric)
                page.select_option("#against", against)
                for pin in range(pins):
                    enter(page, "visibility_km", str(5 + pin))
                    page.click("#pin")
                times = []
                for _ in range(15):
                    settle(page)
                    times.append(page.evaluate(STEP))
                page.close()
            median = statistics.median(times)
            verdict = "met" if median <= TARGET_MS else "MISSED"
            print(
                f"{name}: median {median:.0f} ms, slowest {max(times):.0f} ms (target {TARGET_MS}: {verdict})"
            )
