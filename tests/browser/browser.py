"""A headless Chromium that shows a report, for the tests and the benchmark."""
import json
import os
import shutil
from pathlib import Path
from typing import Any

from selenium import webdriver
from selenium.webdriver.chrome.service import Service

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--disable-dev-shm-usage"]

# The figure is busy from a change of view until it has been drawn.
UNTIL_DRAWN = """const done = arguments[0];
const look = () => document.querySelector('#figure[aria-busy]') ? setTimeout(look, 5) : done();
setTimeout(look);"""


class Browser:
    def __init__(self, folder: Path) -> None:
        """The profile and the downloads go into the folder."""
        self.downloads = folder / "downloads"
        options: Any = webdriver.ChromeOptions()
        options.binary_location = shutil.which("chromium")
        # Chromium's sandbox does not start as root.
        for flag in FLAGS + [f"--user-data-dir={folder}/profile"] + ["--no-sandbox"] * (os.geteuid() == 0):
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
        service = Service(shutil.which("chromedriver") or "chromedriver")
        self.driver: Any = webdriver.Chrome(service=service, options=options)
        self.driver.set_script_timeout(120)
        self.driver.execute_cdp_cmd("Browser.setDownloadBehavior",
                                    {"behavior": "allow", "downloadPath": str(self.downloads)})
        self.resize(1240, 1300)
        self.driver.get("about:blank")
        self.faults()

    def resize(self, width: int, height: int) -> None:
        metrics = {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False}
        self.driver.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)

    def open(self, page: Path, address: str = "") -> None:
        self.driver.get("about:blank")
        self.driver.get(page.as_uri() + address)
        self.wait()

    def wait(self) -> None:
        self.driver.execute_async_script(UNTIL_DRAWN)

    def run(self, script: str, *arguments: Any) -> Any:
        return self.driver.execute_script(script, *arguments)

    def faults(self) -> list[str]:
        """Since the last call: what the console said, and each request for anything but the page itself."""
        found = [str(entry["message"]) for entry in self.driver.get_log("browser")]
        for entry in self.driver.get_log("performance"):
            event = json.loads(entry["message"])["message"]
            if event["method"] in ("Network.requestWillBeSent", "Network.webSocketCreated"):
                url = event["params"].get("request", event["params"])["url"]
                is_page = event["params"].get("type") == "Document" and url.startswith("file:")
                if not is_page and not url.startswith(("data:", "blob:")):
                    found.append(f"a request for {url}")
        return found

    def close(self) -> None:
        self.driver.quit()
