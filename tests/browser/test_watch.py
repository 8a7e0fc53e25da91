from tests.waiting import wait_until


def test_a_request_beyond_loopback_would_be_noticed(page, watch):
    # It goes to the proxy on loopback, which passes nothing on.
    page.set_content('<img src="http://font.invalid/a.png">')
    assert "font.invalid" in wait_until(watch.take_faults)[0]
