from hypothesis import given
from hypothesis import strategies as st

from floormatch.stability.bitsets import EVERY_HOSPITAL, bitset, first_of, numbered_below


@given(st.sets(st.integers(0, 200), min_size=1), st.integers(0, 200))
def test_a_bitset_behaves_as_its_set(hospitals, end):
    bits = bitset(hospitals)
    assert {h for h in range(201) if bits >> h & 1} == hospitals
    assert first_of(bits) == min(hospitals)
    assert bits & numbered_below(end) == bitset(h for h in hospitals if h < end)
    assert bits & EVERY_HOSPITAL == bits
