"""Take the manual's screenshots from a new demo: `python -m docs.scripts.screenshots`."""

import re
from collections.abc import Iterator
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import Page, sync_playwright

from tests.browser.conftest import CHROMIUM
from tests.browser.steps import press, wait_until_still
from tests.support.server import Api, running_server

DOCS = Path(__file__).parents[1]
WINDOW = {"width": 1366, "height": 850}


def scenes(page: Page, api: Api) -> Iterator[str]:
    """Bring each page into view in turn, and yield the name of its picture."""
    page.goto("/")
    yield "register"

    page.get_by_role("link", name=re.compile("Copper in drinking water")).first.click()
    wait_until_still(page)
    press(page, "Approve")
    yield "approval"

    for code, name in (("PH", "model-budget"), ("NO3", "top-down-budget")):
        budget = api(f"budgets/?method_code={code}")["results"][0]
        page.goto(f"/budgets/{budget['id']}/")
        yield name

    page.goto("/series/import/")
    page.get_by_label("File", exact=True).set_input_files(DOCS / "examples/lead-qc.csv")
    press(page, "Preview")
    yield "import-preview"


def save(page: Page, name: str) -> None:
    """With a palette of 256 colours, which keeps the file small."""
    wait_until_still(page)
    picture = Image.open(BytesIO(page.screenshot())).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE).save(DOCS / f"images/{name}.png", optimize=True)


def main() -> None:
    with TemporaryDirectory() as home, running_server(Path(home), "--demo") as server:
        api = Api(server, server.command("token", "demo"))
        api.settle()
        with sync_playwright() as playwright:
            quiet = ["--disable-background-networking", "--disable-component-update", "--disable-gpu"]
            browser = playwright.chromium.launch(executable_path=CHROMIUM, args=quiet)
            page = browser.new_page(base_url=server.url, viewport=WINDOW)
            page.goto("/")
            page.get_by_label("User name").fill("demo")
            page.get_by_label("Password").fill(server.demo_password)
            press(page, "Sign in")
            for name in scenes(page, api):
                save(page, name)


if __name__ == "__main__":
    main()
