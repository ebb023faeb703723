"""From the name of a format to the document that holds a certificate in it."""

from typing import TYPE_CHECKING

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.exports.coq import coq_document
from vchc_ref.formats.exports.lp import lp_document
from vchc_ref.formats.exports.mps import mps_document
from vchc_ref.formats.exports.plan import csv_document
from vchc_ref.formats.exports.stream import Document
from vchc_ref.formats.exports.vipr import bound_document, infeasibility_document

if TYPE_CHECKING:
    from vchc_ref.formats.exports.workbook import Workbook

FORMATS = ("vipr", "coq", "lp", "mps", "csv", "xlsx")


def exported(
    certificate: Certificate, to: str, *, augmented: bool = False, hall_set: bool = False, bom: bool = False
) -> "Document | Workbook":
    """A verified certificate in one of the `FORMATS`.

    With `augmented`, LP and MPS allow k·m copies. With `hall_set`, VIPR proves infeasibility even
    where the certificate also has a lower bound. With `bom`, CSV starts with a byte-order mark.
    """
    instance, k, cover = certificate.instance, certificate.k, certificate.cover
    if to == "coq":
        return coq_document(certificate)
    if to in ("csv", "xlsx"):
        table = csv_document(certificate, bom) if to == "csv" else _workbook(certificate)
        return _noting_no_cover(certificate, table, "its Hall set ends the table")
    if to != "vipr":
        write = lp_document if to == "lp" else mps_document
        if augmented and cover:
            return write(instance, k)
        document = write(instance, k if augmented else 1)
        return _noting_no_cover(certificate, document, "the program has no solution")
    if cover and not hall_set:
        cure = "the file proves the lower bound, and --hall-set would prove that there is none"
        return _noting_no_cover(certificate, bound_document(cover), cure)
    if certificate.hall_set is None:
        raise InputError("the certificate has no Hall set; leave out --hall-set to export its lower bound")
    return infeasibility_document(instance, 1 if cover else k, certificate.hall_set)


def _workbook(certificate: Certificate) -> "Workbook":
    """The other formats do not wait for openpyxl to load."""
    from vchc_ref.formats.exports.workbook import Workbook

    return Workbook(certificate)


def _noting_no_cover(
    certificate: Certificate, document: "Document | Workbook", consequence: str
) -> "Document | Workbook":
    if certificate.hall_set is None:
        return document
    return document._replace(notes=[*document.notes, f"the original instance has no cover; {consequence}."])
