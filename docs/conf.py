"""Sphinx settings. The build copies this folder, and adds the executed notebooks."""

from typing import Any

project = html_title = "Stress–Strength Reliability"
author = "the srlib authors"
copyright = "2026, the srlib authors, under the MIT licence"

extensions = [
    "myst_nb",
    "sphinx.ext.autodoc",
    "sphinx.ext.napoleon",
    "sphinx-mathjax-offline",
]
exclude_patterns = ["_downloads"]
html_extra_path = ["_downloads"]

myst_enable_extensions = ["dollarmath"]
myst_heading_anchors = 3
nb_execution_mode = "off"
nb_render_markdown_format = "myst"
nb_code_prompt_show = "Show the code"
nb_code_prompt_hide = "Hide the code"
# Without this an unknown command is only coloured red, and no check would see it.
mathjax3_config = {"tex": {"packages": {"[-]": ["noundefined"]}}}

autodoc_typehints = "none"
autodoc_member_order = "bysource"
napoleon_use_ivar = True
napoleon_attr_annotations = False

html_theme = "sphinx_book_theme"
html_theme_options = {
    "navbar_persistent": [],
    "use_download_button": False,
    "use_fullscreen_button": False,
    "home_page_in_toc": True,
}
html_context = {"default_mode": "auto"}
html_static_path = ["_static"]
html_css_files = ["book.css"]
html_use_index = False  # The search and the API page serve instead.
html_copy_source = False
html_scaled_image_link = False
html_show_search_summary = False  # Summaries are fetched, which fails from disk.


def setup(app: Any) -> None:
    app.set_html_assets_policy("always")  # Some pages have maths only in outputs.
