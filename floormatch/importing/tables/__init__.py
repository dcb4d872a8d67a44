"""From a file to a `HeadedTable`: a header, rows of data, and a use for each column."""
