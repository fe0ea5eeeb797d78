//! Goes on after a syntax error, at the next declaration.
