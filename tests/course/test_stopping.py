import http.client
import json
import time

import psutil
import pytest

from tools.running_course import RunningCourse

pytestmark = pytest.mark.slow


def send(course, method, path, body=None):
    """Send a request, and do not wait for the answer."""
    connection = http.client.HTTPConnection(course.origin.removeprefix("http://"))
    connection.request(method, f"/api/{path}?token={course.token}", body and json.dumps(body))
    return connection


def open_page(course, name):
    body = {"path": f"book-page-{name}.ipynb", "type": "notebook", "kernel": {"name": "python3"}}
    return send(course, "POST", "sessions", body)


@pytest.mark.parametrize("pause", [0.002, 0.01])
def test_ctrl_c_stops_the_course_while_a_page_reloads(site, tmp_path, pause):
    with RunningCourse(tmp_path / "work") as course:
        old = json.load(open_page(course, "old").getresponse())
        kernels = psutil.Process(course.process.pid).children()
        asked = [send(course, "DELETE", f"sessions/{old['id']}"), open_page(course, "new")]
        time.sleep(pause)
        assert course.stop() == 0
    for connection in asked:
        connection.close()
    assert "The course has stopped." in course.printed
    assert "Traceback" not in course.printed
    assert kernels
    assert psutil.wait_procs(kernels, timeout=30)[1] == []
