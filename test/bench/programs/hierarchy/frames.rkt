#lang racket/base
; iterated.rkt with a prompt tag for level 2, which makes Segno use frames.
(require racket/control segno/control)

(define outer (make-continuation-prompt-tag))

(define (choose n)
  (shift/n 1 k (let loop ([i 1]) (when (<= i n) (k i) (loop (+ i 1))))))
(define (emit x) (shift-at outer k (cons x (k (void)))))

(define (search n)
  (reset-at outer
    (reset/n 1
      (let* ([a (choose n)] [b (choose a)] [c (choose b)])
        (when (> (+ b c) a) (emit a))))
    '()))

(define (run rounds)
  (let loop ([round 0] [total 0])
    (if (= round rounds) total (loop (+ round 1) (+ total (length (search 30)))))))

(displayln (run (read)))
