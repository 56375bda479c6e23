/** What the proxy can tell of a statement from its tokens. */
@NullMarked
package dev.mywire.proxy.sql;

import org.jspecify.annotations.NullMarked;
