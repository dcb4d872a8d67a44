"""Integer and linear programs, solved by HiGHS; and the feasible set as their rows."""
