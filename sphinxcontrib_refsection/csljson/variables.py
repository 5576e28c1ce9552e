"""Maps CSL's types and variables to BibLaTeX's entry types and fields, and back."""

from __future__ import annotations

from ..latex.text_tables import table
from ..model.reference import Reference
from ..model.schema import lineage

# Maps each CSL type to BibLaTeX entry types. A CSL item gets the first entry type in its row. A
# .bib entry gets the CSL type of the first row that lists its entry type.
_TYPE_ROWS = {
    "article-journal": "article periodical",
    "article-magazine": "article",
    "article-newspaper": "article newsarticle",
    "review": "review",
    "review-book": "review",
    "periodical": "periodical",
    "book": "book bookinbook collection commentary manual proceedings",
    "classic": "book",
    "pamphlet": "booklet",
    "chapter": "incollection inbook",
    "entry-encyclopedia": "inreference",
    "entry-dictionary": "inreference",
    "entry": "inreference",
    "paper-conference": "inproceedings",
    "patent": "patent",
    "report": "report",
    "standard": "standard",
    "thesis": "thesis",
    "manuscript": "unpublished",
    "speech": "unpublished",
    "personal_communication": "letter letters",
    "webpage": "online",
    "article": "online",
    "post": "online",
    "post-weblog": "online",
    "dataset": "dataset data",
    "software": "software",
    "legal_case": "jurisdiction",
    "legislation": "legislation",
    "bill": "legislation",
    "regulation": "legislation",
    "treaty": "legal",
    "hearing": "legal",
    "graphic": "artwork image",
    "figure": "image",
    "motion_picture": "movie video",
    "broadcast": "video",
    "song": "audio music",
    "musical_score": "music",
    "performance": "performance",
    "document": "misc",
    "collection": "misc",
    "event": "misc",
    "interview": "misc",
    "map": "misc",
}
TYPES = {name: entry_types.split()[0] for name, entry_types in _TYPE_ROWS.items()}
_CSL_TYPES = {
    entry_type: name for name, row in reversed(_TYPE_ROWS.items()) for entry_type in row.split()
}
NAMES = """
    author chair collection-editor compiler composer container-author contributor curator director
    editor editor-translator editorial-director executive-producer guest host illustrator
    interviewer narrator organizer original-author performer producer recipient
    reviewed-author script-writer series-creator translator
""".split()
DATES = "accessed available-date container event-date issued original-date submitted".split()
_FIELDS = table(
    """
    container-author bookauthor  accessed urldate  event-date eventdate  issued date
    original-date origdate  abstract abstract  annote annotation  chapter-number chapter
    citation-label label  collection-number number  collection-title series
    container-title booktitle  container-title-short shortjournal  DOI doi  edition edition
    event-title eventtitle  event-place venue  genre type  ISBN isbn  ISSN issn  issue number
    keyword keywords  language langid  medium howpublished  note note  number number
    number-of-pages pagetotal  number-of-volumes volumes  original-publisher origpublisher
    original-publisher-place origlocation  original-title origtitle  page pages  part part
    part-number part  PMCID pmcid  PMID pmid  publisher publisher  publisher-place location
    status pubstate  title title  title-short shorttitle  URL url  version version  volume volume
    volume-title maintitle
    """
)
_WITHOUT_FIELD = """
    archive archive_collection archive_location archive-place authority call-number dimensions
    division jurisdiction part-title printing-number references reviewed-genre reviewed-title scale
    section source supplement-number volume-title-short
""".split()
VARIABLES = frozenset((*NAMES, *DATES, *_FIELDS, *_WITHOUT_FIELD, "type"))
"""All the CSL variables that an item can have."""
# For each of these fields, the variable depends on the entry, or several fields share a variable.
_NOT_ONE_TO_ONE = "booktitle doi howpublished label langid maintitle number part url".split()
VARIABLES_OF_FIELDS = {
    field: name for name, field in _FIELDS.items() if field not in _NOT_ONE_TO_ONE
}
_IN_JOURNAL = {"container-title": "journaltitle", "number": "eid", "collection-number": ""}
_BY_TYPE = {
    "article": _IN_JOURNAL,
    "review": _IN_JOURNAL,
    "report": {"publisher": "institution"},
    "thesis": {"publisher": "institution"},
    "online": {"container-title": "organization"},
}


def field_for(variable: str, entry_type: str) -> str:
    """Return the BibLaTeX field for a CSL variable, or the lower-case variable if there is none."""
    return _BY_TYPE.get(entry_type, {}).get(variable, _FIELDS.get(variable)) or variable.lower()


def csl_type(work: Reference) -> str:
    """Return the CSL type for a work from a .bib file."""
    kind = next(_CSL_TYPES[row.name] for row in lineage(work.type) if row.name in _CSL_TYPES)
    if kind == "article-journal" and work.plain("entrysubtype") in ("magazine", "newspaper"):
        return f"article-{work.plain('entrysubtype')}"
    is_talk = any(field in work.fields for field in ("eventtitle", "eventdate", "venue"))
    return "speech" if kind == "manuscript" and is_talk else kind
