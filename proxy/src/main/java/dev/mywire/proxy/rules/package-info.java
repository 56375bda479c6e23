/** Rules files, and the judging of statements by them. */
@NullMarked
package dev.mywire.proxy.rules;

import org.jspecify.annotations.NullMarked;
