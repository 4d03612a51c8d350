"""The still picture of a filling. Run by the drawing process."""

from partproof.report.pictures.camera import View
from partproof.report.pictures.outer_surface import outer_surface
from partproof.report.pictures.quantities import FILL_TIME, quantity
from partproof.report.pictures.two_sides import two_sides
from partproof.report.text.moulding_words import marks
from partproof.report.text.result_tables import heading_of
from partproof.result import Field, Result

# More labels hide the part.
_MOST_LABELS = 12


def filling_picture(result: Result, field: Field, view: View) -> bytes:
    assert result.moulding is not None
    shell = outer_surface(field.mesh, 70_000)
    return two_sides(
        shell,
        shell.blend(field.mesh.points),
        quantity(field, FILL_TIME, "si"),
        view.axes,
        (heading_of(result)[0], "when the melt arrives"),
        marks(result.moulding)[:_MOST_LABELS],
    )
