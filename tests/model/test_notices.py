from hfcvrp.model.notices import Notices


def said(*texts):
    heard = []
    with Notices(heard.append) as notices:
        for text in texts:
            notices.add(text)
    return heard, list(notices.every)


def test_notices_that_differ_only_in_their_row_are_folded():
    texts = [f"f.csv: row {row}, 'van {chr(row + 60)}', has no range." for row in range(8, 13)]
    heard, every = said(*texts, "f.csv: something else")
    assert heard == [
        "f.csv: row 8, 'van D', has no range; row 9, 'van E', has no range; "
        "row 10, 'van F', has no range; and more like these, 5 in all",
        "f.csv: something else",
    ]
    assert every[:5] == texts


def test_each_unused_column_keeps_its_own_notice():
    texts = [f"the column '{name}' is not used" for name in "abcde"]
    assert said(*texts, texts[0]) == (texts, texts)
