"""The rows under a header that are no patient's: totals, notes, wards and signatures."""

import re

from bot.language import folded
from bot.spreadsheets.layout.blocks import PLAIN_ID, Block, Row, cell_at

_TOTAL = re.compile(
    r"(grand|sub)?totals?(\d+(patients?|forms?|rows?)?)?|\d+(patients?|forms?|records?)(intotal)?"
    r"|([合总小共]计|总?共有?|总?人数|总数)(\d+[人例名位份条]?(患者|病人|记录)?)?|总和|平均[值分数]?|均值"
    r"|\w{0,12}([合总小共累]计|汇总)(人[数次]|例数|共)?(\d+[人例名位份条]?)?"
    r"|本页共?\d+[人例名位份条]|\w{1,12}(人[数次]|例数|总数)\d*"
    r"|\w{1,20}(sub)?totals?\d*|(sub)?total(for|of|this|no|number|count|patients|forms)\w*"
    r"|(count|numberofpatients|(carried|brought)forward)\d*"
)
_LAST_TOTAL = ("sum", "mean", "average")  # higher up, "Sum" is more likely a surname
_SIGNATURE = re.compile(
    r"制表|制单|填表人|填报|审核|复核|核对人|打印|导出[人时日]|录入人|统计[人时日]|负责人|签[名字]|护士长|科主任"
    r"|第\d+页|(prepared|printed|checked|reviewed|approved|exported|compiled)(by|on|at)|signature"
    r"|page\d+(of\d+)?$"
)
_WARD = re.compile(
    r".*(病区|病房|[科组区楼])([(（].*[)）])?"
    r"|(ward|unit|team|floor) .{1,20}|.{1,30} (ward|unit|team)",
    re.IGNORECASE,
)
_NOTE = re.compile(r"[#*※]\s|(notes?|source|注|注意|备注|備註|说明|說明)\s*[:：]", re.IGNORECASE)
_PROSE = re.compile(r"^[-=_*`]{3}|[:：。]|\S(\s+\S+){4}")
_COUNT = re.compile(r"([1-9]\d{0,4})(?:\.0)? ?[人例名位]?")
_LONG_ID = 4  # characters
_REMARK = re.compile(r"(?<=.)[(（].*")
_CHINESE = re.compile("[一-鿿]")


def asides(block: Block, key: int | None, *, next_header: int | None) -> set[int]:
    """Return the numbers of the block's rows that are totals, notes, wards or signatures.

    `key` is the place of the patient's ID, and `next_header` the row of the next block.
    """
    found: set[int] = set()
    header = block.header.cells
    rows = block.rows
    margin = next(place for place, heading in enumerate(header) if heading)
    has_plain_ids = _has_plain_ids(rows, key)
    counting = _counting_rows(rows, key)
    for place, row in enumerate(reversed(rows)):
        first = next(filter(None, row.cells))
        if row.number in counting:
            found.add(row.number)
            continue
        if row.cells.index(first) > margin + 1 or PLAIN_ID.fullmatch(first):
            continue
        is_under = len(found) == place and len(header) > 1  # only asides are below it
        is_aside = _is_total_or_signature(row, key, is_last=is_under)
        if not is_aside and not _is_several(row):
            is_title = is_under and next_header == row.number + place + 1
            is_words = has_plain_ids and _CHINESE.search(first)
            is_ward = (len(header) > 1 or key is not None) and _WARD.fullmatch(first[:60])
            is_aside = any((is_title, is_words, is_ward, _is_note(first, is_last=is_under)))
        if is_aside:
            found.add(row.number)
    return found


def _has_plain_ids(rows: list[Row], key: int | None) -> bool:
    """Whether most of the patients' IDs have no Chinese in them."""
    ids = [] if key is None else [cell_at(r.cells, key) for r in rows if _is_several(r)]
    return sum(bool(_CHINESE.search(code)) for code in ids) * 2 < len(ids)


def _is_total_or_signature(row: Row, key: int | None, *, is_last: bool) -> bool:
    """Whether a row starts with a word for a total or a signature, and is not a patient's."""
    first = next(filter(None, row.cells))
    word = folded(_REMARK.sub("", first[:30]))
    has_id = key is not None and PLAIN_ID.fullmatch(cell_at(row.cells, key))
    is_signed = _SIGNATURE.match(word) and not has_id and not any(map(str.isdecimal, row.cells))
    is_total = _TOTAL.fullmatch(word) or (is_last and word in _LAST_TOTAL)
    has_lettered_id = has_id and not has_id[0].isdecimal()  # so 张小计 is a name
    return bool(is_signed or (is_total and not has_lettered_id))


def _is_note(cell: str, *, is_last: bool) -> bool:
    """Whether a cell is marked as a note, or is a sentence under the last patient."""
    return bool(_NOTE.match(cell) or (is_last and _PROSE.search(cell[:200])))


def _counting_rows(rows: list[Row], key: int | None) -> set[int]:
    """Return the numbers of the total rows that have a count of patients in the ID column.

    Such a row has one label, and otherwise only figures. The label is a word for a total, or stands
    where the other rows have their serial number. Under long IDs, any label will do if the count is
    that of the rows above. `key` is the place of the ID column.
    """
    found: set[int] = set()
    if key is None:
        return found
    is_numbered = key > 0 and sum(row.cells[0].isdecimal() for row in rows) * 2 > len(rows)
    long_ids = on_earlier_pages = 0
    for row in rows:
        count = _COUNT.fullmatch(cell_at(row.cells, key))
        if not count or int(count[1]) >= len(rows):
            long_ids += len(cell_at(row.cells, key)) >= _LONG_ID
            continue
        labels = [cell for cell in row.cells if cell and not _COUNT.fullmatch(cell)]
        if len(labels) == 1:
            is_total = _TOTAL.fullmatch(folded(labels[0][:30]))
            is_serial = (
                is_numbered and labels == row.cells[:1] and not PLAIN_ID.fullmatch(labels[0])
            )
            is_tally = int(count[1]) in {long_ids, long_ids - on_earlier_pages} - {1}
            is_tally &= len(count[1]) + 1 < _LONG_ID
            if is_total or is_serial or is_tally:
                found.add(row.number)
                on_earlier_pages = long_ids
    return found


def _is_several(row: Row) -> bool:
    """Whether the row has more than one filled cell."""
    return len(row.cells) - row.cells.count("") > 1
