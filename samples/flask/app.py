"""A small catalogue on the web: a list of books, a page for each, and its card as a PDF."""

import flask

import renderer

app = flask.Flask(__name__)
books = {record["001"].data: record for record in renderer.read("samples/records.txt")}
library = renderer.Renderer(
    templates="samples/flask/marc-templates",
    variables={"url_for": flask.url_for},
    related=books.values(),
)


def find_book(number):
    if number not in books:
        flask.abort(404)
    return books[number]


@app.get("/")
def book_list():
    return flask.render_template("page.html", display=library.display(books.values(), view="brief"))


@app.get("/books/<number>")
def book(number):
    return flask.render_template("page.html", display=library.display(find_book(number)))


@app.get("/books/<number>/card.pdf")
def card(number):
    return flask.Response(library.cards(find_book(number)).pdf(), mimetype="application/pdf")


@app.get("/marc.css")
def stylesheet():
    return flask.Response(library.stylesheet(), mimetype="text/css")
