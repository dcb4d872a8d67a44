"""Reach where the rules overlap or cross: by a flow in two trees, or by HiGHS."""
