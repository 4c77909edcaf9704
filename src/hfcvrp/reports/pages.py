"""One-file HTML pages, from the templates in `templates/`."""

from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from hfcvrp.reports import style

if TYPE_CHECKING:
    from bokeh.model import Model

_TEMPLATES = Environment(
    loader=PackageLoader(__package__, "templates"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_TEMPLATES.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}


def page(template: str, chart: "Model | None", **values: Any) -> bytes:
    """The filled template, with all that `chart` needs to draw itself with no network."""
    values = {"library": "", "chart": None} | values
    if chart:
        from bokeh.embed import json_item

        values |= {"library": bokeh_scripts("bokeh"), "chart": json_item(chart)}
    return _TEMPLATES.get_template(template).render(values, style=style).encode(errors="replace")


def bokeh_scripts(*bundles: str) -> str:
    """Parts of BokehJS as inline scripts, read from the package without its slow import."""
    spec = find_spec("bokeh")
    assert spec is not None
    folder = Path(str(spec.origin)).parent / "server" / "static" / "js"
    texts = ((folder / f"{bundle}.min.js").read_text("utf-8") for bundle in bundles)
    # Its minified files keep Bokeh's own licence, but not those of the libraries in them.
    notices = files(__package__).joinpath("templates/bokeh-notices.txt").read_text("utf-8")
    scripts = "".join(f"<script>{text}</script>\n" for text in texts)
    return f'<script type="text/plain" id="third-party-notices">\n{notices}</script>\n{scripts}'
