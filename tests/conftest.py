import pytest

import pages
import sanitizers
from program import Program


@pytest.fixture
def brpsim(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="module")
def browser():
    driver = pages.start_browser()
    yield driver
    driver.quit()


@pytest.fixture(scope="session", autouse=True)
def sanitizer_reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sanitizer-reports")
    sanitizers.send_reports_to(folder)
    return folder


@pytest.fixture(autouse=True)
def fail_on_sanitizer_reports(sanitizer_reports):
    yield
    if reports := sanitizers.take_reports(sanitizer_reports):
        pytest.fail(reports, pytrace=False)
