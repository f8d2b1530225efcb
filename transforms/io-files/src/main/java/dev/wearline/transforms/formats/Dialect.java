package dev.wearline.transforms.formats;

import java.io.Serializable;
import java.util.List;

/**
 * How a file of delimited text is written.
 *
 * @param surelyUtf8 false if a cell that is not UTF-8 is to be read as Windows-1252
 * @param header the names as the file has them; empty if there is no header
 * @param width the cells a record must have, empty ones at its end apart; 0 for any number
 */
record Dialect(char delimiter, boolean surelyUtf8, List<String> header, int width)
    implements Serializable {}
