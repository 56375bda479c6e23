/** The encodings of values inside events. Not exported. */
@NullMarked
package dev.mywire.binlog.codec;

import org.jspecify.annotations.NullMarked;
