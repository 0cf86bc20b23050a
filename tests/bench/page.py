"""Prints the size of each report, and how long Chromium takes to open it and to redraw it.
usage: PYTHONPATH=tests/browser page.py REPORT..."""
import statistics
import sys
import tempfile
from pathlib import Path

from browser import Browser

# From the start of loading to the frame after the first drawing.
OPENED = "requestAnimationFrame(() => setTimeout(() => arguments[0](performance.now())))"

# From each key until the frame that it causes has been painted.
REDRAWS = """const [keys, done] = arguments;
(async () => {
    const times = [];
    for (const key of keys) {
        await new Promise((go) => setTimeout(go, 40));
        const start = performance.now();
        figure.dispatchEvent(new KeyboardEvent('keydown', {key}));
        await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
        times.push(performance.now() - start);
    }
    done(times);
})()"""


def main() -> None:
    print("report\tMB\topens_s\twhole_median_ms\tzooming_median_ms\tslowest_ms")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        browser = Browser(Path(folder))
        try:
            for name in sys.argv[1:]:
                page = Path(name).resolve()
                browser.open(page)
                opened = browser.driver.execute_async_script(OPENED)
                whole = browser.driver.execute_async_script(REDRAWS, ["0"] * 9)
                zooming = browser.driver.execute_async_script(REDRAWS, ["+", "ArrowRight"] * 12)
                print(f"{page.name}\t{page.stat().st_size / 1e6:.1f}\t{opened / 1000:.2f}\t"
                      f"{statistics.median(whole):.0f}\t{statistics.median(zooming):.0f}\t"
                      f"{max(whole + zooming):.0f}")
                if faults := browser.faults():
                    sys.exit("\n".join(faults))
        finally:
            browser.close()


if __name__ == "__main__":
    main()
