;; The process and the clocks.

(define (exit [status #t]) (exit status))

(define current-command-line-arguments
  (make-parameter (%freeze! (list->vector (cdr (%command-line))))))

(define (sleep [seconds 0]) (%sleep seconds))
(define (collect-garbage [request 'major]) (%request-collection))

(define (%whole milliseconds) (inexact->exact (floor milliseconds)))

(define (current-inexact-milliseconds) (%real-clock))
(define (current-inexact-monotonic-milliseconds) (%steady-clock))
(define (current-milliseconds) (%whole (%real-clock)))
(define (current-seconds) (quotient (current-milliseconds) 1000))
(define (current-process-milliseconds [scope #f]) (%whole (%processor-clock)))
(define (current-gc-milliseconds) (%whole (%collector-clock)))
(define (current-memory-use) (%heap-bytes))
