/** A MySQL client. Start with {@link dev.mywire.client.MySqlClient#connect(String)}. */
@NullMarked
package dev.mywire.client;

import org.jspecify.annotations.NullMarked;
