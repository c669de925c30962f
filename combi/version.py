"""The version of this release, which every stored file names."""

VERSION = "0.3.0"
