"""Dealing items to rows, against trying every permutation."""

from itertools import permutations
from random import Random

import pytest

from qtri_cli.planning.dealing import deal, search_hands
from qtri_cli.planning.search import Budget


def assert_dealt(hands, groups, rows, total):
    assert [sum(hand.values()) for hand in hands] == [total] * rows
    held = [sorted(hand[k] for hand in hands if k in hand) for k in range(len(groups))]
    assert held == [sorted(group) for group in groups]


def can_be_dealt(groups, rows, total):
    loads = {(0,) * rows}
    for group in groups:
        ways = set(permutations([*group, *[0] * (rows - len(group))]))
        added = (tuple(sorted(map(int.__add__, own, way))) for own in loads for way in ways)
        loads = {own for own in added if own[-1] <= total}
    return (total,) * rows in loads


def test_both_searches_agree_with_all_permutations():
    random, answers = Random(1), []
    for _ in range(400):
        rows, total = random.randint(1, 4), random.randint(0, 6)
        table = [[0] * rows for _ in range(random.randint(1, 5))]
        for _ in range(rows * total):
            random.choice(table)[random.randrange(rows)] += 1
        groups = [list(filter(None, own)) for own in table]
        answers.append(can_be_dealt(groups, rows, total))
        for hands in deal(groups, rows, total), search_hands(groups, rows, total, Budget(10**5)):
            assert (hands is not None) == answers[-1]
            if hands:
                assert_dealt(hands, groups, rows, total)
    assert 100 < sum(answers) < 300


@pytest.mark.parametrize("rows", [8, 40, 200])
@pytest.mark.parametrize("seed", range(5))
def test_a_planted_dealing_is_found(rows, seed):
    random, table = Random(seed), [[0] * rows for _ in range(4 + seed)]
    for row in range(rows):
        for weight in (1, 2, 3, 4):
            random.choice(table)[row] += weight
    groups = [sorted(filter(None, own)) for own in table]
    assert_dealt(deal(groups, rows, 10), groups, rows, 10)


def test_items_that_do_not_add_up_or_crowd_a_row_are_not_dealt():
    assert deal([[1, 1]], 2, 2) is None
    assert deal([[1, 1]], 1, 2) is None
