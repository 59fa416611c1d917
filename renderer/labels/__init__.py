"""Spine, pocket and barcode labels: what each says (`content`), and how it fits its stock (`fitting`)."""
