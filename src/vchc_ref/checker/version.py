"""The version of vchc-ref, stated only here, since the checker may import nothing from outside its folder."""

__version__ = "1.0.0"
