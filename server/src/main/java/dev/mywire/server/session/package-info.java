/** What a session remembers: variables, transaction, warnings and tracked changes. */
@NullMarked
package dev.mywire.server.session;

import org.jspecify.annotations.NullMarked;
