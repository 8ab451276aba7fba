;; Printing. The runtime spells the values.

(define (display value [port (%output)]) (display value port))
(define (write value [port (%output)]) (write value port))
(define (print value [port (%output)]) (print value port))

(define (newline [port (%output)])
  (%expect 'newline output-port? port)
  (display #\newline port))

(define (displayln value [port (%output)]) (display value port) (display #\newline port))
(define (writeln value [port (%output)]) (write value port) (display #\newline port))
(define (println value [port (%output)]) (print value port) (display #\newline port))

(define (write-char char [port (%output)])
  (%expect 'write-char char? char)
  (%expect 'write-char output-port? port)
  (display char port))

(define (write-string text [port (%output)] [start 0] [end #f])
  (%expect 'write-string string? text)
  (%expect 'write-string output-port? port)
  (let ([part (if (or end (not (eq? start 0)))
                  (substring text start (or end (string-length text)))
                  text)])
    (display part port)
    (string-length part)))

(define (format pattern . arguments) (%format 'format pattern arguments))
(define (printf pattern . arguments) (display (%format 'printf pattern arguments) (%output)))
(define (eprintf pattern . arguments) (display (%format 'eprintf pattern arguments) (%errors)))

(define (fprintf port pattern . arguments)
  (%expect 'fprintf output-port? port)
  (display (%format 'fprintf pattern arguments) port))
