#!/usr/bin/python3
"""Pack the Chinese, Japanese and Korean fonts from their npm packages. Needs python3-brotli.

usage: pack_cjk.py node_modules/@expo-google-fonts
"""
import sys
from pathlib import Path

import brotli

if __name__ == "__main__":
    for region in ("SC", "TC", "JP", "KR"):
        font = Path(sys.argv[1], f"noto-sans-{region.lower()}", "400Regular", f"NotoSans{region}_400Regular.ttf")
        packed = brotli.compress(font.read_bytes(), mode=brotli.MODE_FONT, quality=10, lgwin=24)
        Path(__file__).with_name(f"NotoSans{region}-Regular.ttf.br").write_bytes(packed)
