package dev.mywire.server.expression;

/** The statement may well be valid, but it needs the handler's engine. */
public final class BeyondBuiltIns extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BeyondBuiltIns() {
        super(null, null, false, false);
    }
}
