;; Ports, and reading from them.

(define (%port-parameter name index test? expected)
  (make-parameter (%standard-port index)
                  (lambda (port) (%expect name test? port expected) port)))

(define current-input-port (%port-parameter 'current-input-port 0 input-port? "input-port?"))
(define current-output-port (%port-parameter 'current-output-port 1 output-port? "output-port?"))
(define current-error-port (%port-parameter 'current-error-port 2 output-port? "output-port?"))

(define (%input) (current-input-port))
(define (%output) (current-output-port))
(define (%errors) (current-error-port))

(define (port? value) (or (input-port? value) (output-port? value)))

(define (close-input-port port) (%expect 'close-input-port input-port? port) (%close-port port))
(define (close-output-port port) (%expect 'close-output-port output-port? port) (%close-port port))
(define (flush-output [port (%output)]) (flush-output port))

;;; Reading

(define eof (%eof))
(define (eof-object? value) (eq? value (%eof)))

(define (read [port (%input)]) (read port))
(define (read-char [port (%input)]) (read-char port))
(define (peek-char [port (%input)]) (peek-char port))
(define (read-line [port (%input)] [mode 'linefeed]) (read-line port mode))

(define (read-string count [port (%input)])
  (%expect 'read-string exact-nonnegative-integer? count)
  (%expect 'read-string input-port? port)
  (let loop ([left count] [seen '()])
    (let ([next (if (zero? left) #f (read-char port))])
      (cond [(char? next) (loop (- left 1) (cons next seen))]
            [(and next (null? seen)) next]
            [else (list->string (reverse seen))]))))

(%module racket/port)

(define (port->list [read-one read] [port (%input)])
  (let loop ([seen '()])
    (let ([next (read-one port)])
      (if (eof-object? next) (reverse seen) (loop (cons next seen))))))

(define (port->string [port (%input)]) (list->string (port->list read-char port)))

(define (port->lines [port (%input)] #:line-mode [mode 'any])
  (port->list (lambda (port) (read-line port mode)) port))

(define (call-with-output-string procedure)
  (let ([port (open-output-string)])
    (procedure port)
    (get-output-string port)))

(define (with-output-to-string thunk)
  (call-with-output-string (lambda (port) (parameterize ([current-output-port port]) (thunk)))))

(define (call-with-input-string text procedure) (procedure (open-input-string text)))

(define (with-input-from-string text thunk)
  (parameterize ([current-input-port (open-input-string text)]) (thunk)))
