package dev.mywire.proxy;

/**
 * Sees each command after the login, and decides what its client gets. One instance serves all connections, each on its
 * own thread, so it must be thread-safe; it may block, which delays that one client.
 *
 * <pre>{@code
 * (request, chain) -> chain.proceed(request).onComplete(completion -> System.out.println(request.sql()))
 * }</pre>
 */
@FunctionalInterface
public interface Interceptor {
    /** An exception is logged, and the client gets an error in place of the command's result. */
    Reply intercept(Request request, Chain chain) throws Exception;
}
