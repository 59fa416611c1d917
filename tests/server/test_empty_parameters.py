"""Koha's Apache redirects a query that has "name=&", so the page must send no empty parameter."""


def test_the_pages_requests_leave_out_empty_parameters(browser, api):
    with browser.new_context() as context:
        page = context.new_page()
        page.goto(str(api.base_url))
        address = page.evaluate("""async () => {
            const { request } = await import("./requests.js");
            const query = { profile: "", sort: false, fit: "", format: "text" };
            return (await request("api/cards", query, "245 00 $aTides.")).url;
        }""")
    assert address.endswith("/api/cards?sort=false&format=text")
