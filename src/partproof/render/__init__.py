"""Pictures of parts, assemblies and solved fields, drawn with no screen or graphics card."""

from partproof.render.field import field_picture
from partproof.render.solids import picture

__all__ = ["field_picture", "picture"]
