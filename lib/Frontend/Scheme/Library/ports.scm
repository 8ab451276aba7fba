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

(define (%expect-file who path mode)
  (%expect who path-string? path)
  (unless (memq mode '(binary text)) (%argument-error who "(or/c 'binary 'text)" mode)))

(define (%open-input who path mode)
  (%expect-file who path mode)
  (%open-file 'open-input-file path 'r))

(define (%open-output who path mode exists)
  (%expect-file who path mode)
  (unless (memq exists
                '(error append update can-update replace truncate must-truncate truncate/replace))
    (%argument-error
     who
     "(or/c 'error 'append 'update 'can-update 'replace 'truncate 'must-truncate 'truncate/replace)"
     exists))
  (or (%open-file 'open-output-file path exists)
      (raise (exn:fail:filesystem:exists
              (string-append "open-output-file: file exists\n  path: " path)
              (current-continuation-marks)))))

(define (open-input-file path #:mode [mode 'binary]) (%open-input 'open-input-file path mode))

(define (open-output-file path #:mode [mode 'binary] #:exists [exists 'error])
  (%open-output 'open-output-file path mode exists))

(define (path-string? value)
  (and (non-empty-string? value) (not (string-contains? value "\0"))))

(define (%call-with-port port procedure) (begin0 (procedure port) (%close-port port)))

(define (call-with-input-file path procedure #:mode [mode 'binary])
  (%expect 'call-with-input-file procedure? procedure "(input-port? . -> . any)")
  (%call-with-port (%open-input 'call-with-input-file path mode) procedure))

(define (call-with-output-file path procedure #:mode [mode 'binary] #:exists [exists 'error])
  (%expect 'call-with-output-file procedure? procedure "(output-port? . -> . any)")
  (%call-with-port (%open-output 'call-with-output-file path mode exists) procedure))

(define (%with-port parameter port thunk)
  (parameterize ([parameter port]) (dynamic-wind void thunk (lambda () (%close-port port)))))

(define (with-input-from-file path thunk #:mode [mode 'binary])
  (%expect 'with-input-from-file procedure? thunk "(-> any)")
  (%with-port current-input-port (%open-input 'with-input-from-file path mode) thunk))

(define (with-output-to-file path thunk #:mode [mode 'binary] #:exists [exists 'error])
  (%expect 'with-output-to-file procedure? thunk "(-> any)")
  (%with-port current-output-port (%open-output 'with-output-to-file path mode exists) thunk))

(%module racket/file)

(define (%from-file who path mode consume) (%call-with-port (%open-input who path mode) consume))

(define (file->string path #:mode [mode 'binary]) (%from-file 'file->string path mode port->string))
(define (file->value path #:mode [mode 'binary]) (%from-file 'file->value path mode read))

(define (file->lines path #:line-mode [line-mode 'any] #:mode [mode 'binary])
  (%from-file 'file->lines path mode (lambda (port) (port->lines port #:line-mode line-mode))))

(define (file->list path [read-one read] #:mode [mode 'binary])
  (%from-file 'file->list path mode (lambda (port) (port->list read-one port))))

(define (%to-file who path mode exists produce)
  (unless (memq exists '(error append update replace truncate truncate/replace))
    (%argument-error who "(or/c 'error 'append 'update 'replace 'truncate 'truncate/replace)" exists))
  (%call-with-port (%open-output who path mode exists) produce))

(define (display-to-file value path #:mode [mode 'binary] #:exists [exists 'error])
  (%to-file 'display-to-file path mode exists (lambda (port) (display value port))))

(define (write-to-file value path #:mode [mode 'binary] #:exists [exists 'error])
  (%to-file 'write-to-file path mode exists (lambda (port) (write value port))))

(define (display-lines-to-file items path #:separator [separator "\n"] #:mode [mode 'binary]
                               #:exists [exists 'error])
  (%expect 'display-lines-to-file list? items)
  (%to-file 'display-lines-to-file path mode exists
            (lambda (port) (display-lines items port #:separator separator))))

(%module racket/port)

(define (display-lines items [port (%output)] #:separator [separator "\n"])
  (for-each (lambda (item) (display item port) (display separator port)) items))

(define (open-output-nowhere [name 'nowhere] [specials? #t])
  (%open-file 'open-output-nowhere (%format 'open-output-nowhere "~a" (list name)) 'nowhere))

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
