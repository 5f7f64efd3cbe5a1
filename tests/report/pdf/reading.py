"""Read a PDF back, as a person or a search would."""

from pypdf import PdfReader

from evacdesign.report.pdf.book import Book
from evacdesign.scenario import Report


def pages_of(path):
    """Each page's words, with single spaces between them."""
    return [" ".join(page.extract_text().split()) for page in PdfReader(path).pages]


def blank_book(title="Title", **style):
    book = Book("Test report", title, Report(**style))
    book.first_page(book.masthead())
    return book


def words_in(book, folder):
    book.save(folder / "test.pdf")
    return " ".join(pages_of(folder / "test.pdf"))
