"""The explanation as one web page. `rendering.py` fills the templates."""
