;; Ports, and reading from them.

;; The library reads the cells itself, so that printing calls nothing unknown.
(define %input-cell (%cell #f (%standard-port 0)))
(define %output-cell (%cell #f (%standard-port 1)))
(define %error-cell (%cell #f (%standard-port 2)))

(define (%input) (%cell-value (%find-cell %input-cell)))
(define (%output) (%cell-value (%find-cell %output-cell)))
(define (%errors) (%cell-value (%find-cell %error-cell)))

(define-syntax-rule (%define-port-parameter name cell test?)
  (define name (%parameter-over cell (lambda (port) (%checked 'name test? port)))))

(%define-port-parameter current-input-port %input-cell input-port?)
(%define-port-parameter current-output-port %output-cell output-port?)
(%define-port-parameter current-error-port %error-cell output-port?)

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

;;; Files. A path is a string, and there is no difference between the modes.

(define (open-input-file path #:mode [mode 'binary])
  (%expect 'open-input-file path-string? path)
  (%open-file 'open-input-file path 'r))

(define (open-output-file path #:mode [mode 'binary] #:exists [exists 'error])
  (%expect 'open-output-file path-string? path)
  (%open-file 'open-output-file path
              (case exists
                [(error) 'wx]
                [(append) 'a]
                [(replace truncate truncate/replace) 'w]
                [else (%argument-error 'open-output-file
                                       "(or/c 'error 'append 'replace 'truncate 'truncate/replace)"
                                       exists)])))

(define (path-string? value)
  (and (non-empty-string? value) (not (string-contains? value "\0"))))

(define (%call-with-port port procedure) (begin0 (procedure port) (%close-port port)))

(define (call-with-input-file path procedure #:mode [mode 'binary])
  (%call-with-port (open-input-file path) procedure))

(define (call-with-output-file path procedure #:mode [mode 'binary] #:exists [exists 'error])
  (%call-with-port (open-output-file path #:exists exists) procedure))

(define (%with-port parameter port thunk)
  (parameterize ([parameter port]) (dynamic-wind void thunk (lambda () (%close-port port)))))

(define (with-input-from-file path thunk #:mode [mode 'binary])
  (%with-port current-input-port (open-input-file path) thunk))

(define (with-output-to-file path thunk #:mode [mode 'binary] #:exists [exists 'error])
  (%with-port current-output-port (open-output-file path #:exists exists) thunk))

(%module racket/file)

(define (file->string path) (call-with-input-file path port->string))
(define (file->lines path) (call-with-input-file path port->lines))
(define (file->value path) (call-with-input-file path read))

(define (file->list path [read-one read])
  (call-with-input-file path (lambda (port) (port->list read-one port))))

(define (display-to-file value path #:exists [exists 'error])
  (call-with-output-file path (lambda (port) (display value port)) #:exists exists))

(define (write-to-file value path #:exists [exists 'error])
  (call-with-output-file path (lambda (port) (write value port)) #:exists exists))

(define (display-lines-to-file items path #:separator [separator "\n"] #:exists [exists 'error])
  (call-with-output-file path (lambda (port) (display-lines items port #:separator separator))
    #:exists exists))

(%module racket/port)

(define (display-lines items [port (%output)] #:separator [separator "\n"])
  (for-each (lambda (item) (display item port) (display separator port)) items))

(define (open-output-nowhere) (%open-file 'open-output-nowhere "/dev/null" 'w))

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
