"""What is checked of a rational matrix beyond its numerator: the shift, the sum, the numbers."""

from ..fields import lies_in_complex_numbers
from ..model import Check, Poles, RationalData, RationalMatrix, Zeros
from ..numerics.listing import listed_of_sign
from .audited import audited_enclosures
from .claims import Case
from .eigenvalues import listing_check


def shift_fault(matrix: RationalMatrix, data: RationalData) -> str | None:
    """Test the least orders, which the entries show, and that all orders add up."""
    if data.denominator != matrix.denominator:
        return "the poles do not multiply to the common denominator"
    if data.rank and data.infinity[0] != matrix.denominator.degree() - matrix.degree:
        return "the least order at infinity is not that of the entries"
    return None if data.index_sum == 0 else order_sum_check(data).detail


def order_sum_check(data: RationalData) -> Check:
    """Van Dooren's index sum theorem: as many poles as zeros and minimal indices together."""
    poles, zeros = (
        f"{side.finite_sum + sum(side.infinity)} ({side.finite_sum} finite, "
        f"{sum(side.infinity)} at infinity)"
        for side in (data.poles, data.zeros)
    )
    detail = f"the poles number {poles}, the zeros {zeros}"
    if not data.regular:
        indices = sum(data.left_minimal_indices) + sum(data.right_minimal_indices)
        detail += f", and the minimal indices add up to {indices}"
    if surplus := data.index_sum:
        others = "zeros" if data.regular else "zeros and indices together"
        detail += (
            f"; there must be as many poles as {others}, so {'lower' if surplus > 0 else 'raise'} "
            f"the orders by {abs(surplus)} in all, for instance those at infinity"
        )
    return Check("index sum", surplus == 0, detail)


def listed_checks(stated: Poles | Zeros, case: Case) -> list[Check]:
    data = case.record.data
    if data is None or not lies_in_complex_numbers(data.field):
        return []
    audited_enclosures(data)
    name, sign = ("poles", -1) if isinstance(stated, Poles) else ("zeros", 1)
    return [listing_check(name, stated, listed_of_sign(data, sign))]
