//! Text as people save it, and `framesets.ini`.
