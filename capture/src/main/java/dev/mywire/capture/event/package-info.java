/** What a capture holds. Events own their data and may be kept. Their text is as captured, so escape it for display. */
@NullMarked
package dev.mywire.capture.event;

import org.jspecify.annotations.NullMarked;
