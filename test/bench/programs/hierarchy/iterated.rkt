#lang racket/base
; frames.rkt after one CPS translation, which leaves level 2 as plain shift.
(require racket/control)

(define (choose n k) (let loop ([i 1]) (when (<= i n) (k i) (loop (+ i 1)))))
(define (emit x k) (k (shift k2 (cons x (k2 (void))))))

(define (search n)
  (reset
    (choose n (lambda (a)
                (choose a (lambda (b)
                            (choose b (lambda (c)
                                        (when (> (+ b c) a) (emit a values))))))))
    '()))

(define (run rounds)
  (let loop ([round 0] [total 0])
    (if (= round rounds) total (loop (+ round 1) (+ total (length (search 30)))))))

(displayln (run (read)))
