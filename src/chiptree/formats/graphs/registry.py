"""Every form of graph file. The first that recognises a file reads it, so a narrow form stands first."""

from chiptree.formats.forms import Form, forms_in
from chiptree.formats.graphs.edges import Edges
from chiptree.formats.graphs.graph_file import GraphFile

FORMS: list[Form[GraphFile, Edges]] = forms_in(
    "chiptree.formats.graphs.forms",
    # Known by their text:
    "foreign",
    "graphml",
    "dot",
    "gml",
    "mathematica",
    "printed_array",
    # Known by their value in JSON or Python. From here on, a broken value is refused.
    "own_json",
    "cytoscape",
    "adjacency_json",
    "frame_json",
    "node_link",
    "mapping",
    "nested_lists",
    # Known by their lines:
    "tex_matrix",
    "yaml_lists",
    "counted_lists",
    "digit_matrix",
    "hyphens",
    "phrases",
    # Known by their rows of names. From here on, a line that cannot be cut into names is refused.
    "tables",
    "numbered_columns",
    "named_matrix",
    "cross_table",
    "bare_matrix",
    "arrows",
    "edge_rows",
    "bare_lists",
)
