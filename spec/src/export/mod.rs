//! Layouts as drawings, reference pages and descriptions for other tools.
