#lang racket
(require racket/control)

(define (bracket name thunk)
  (dynamic-wind (lambda () (printf "<~a " name)) thunk (lambda () (printf "~a> " name))))

;; A jump runs only the winders that its two ends do not share.
(let ([again #f] [turns 0])
  (bracket 'a (lambda ()
                (bracket 'b (lambda () (call/cc (lambda (k) (set! again k)))))
                (set! turns (+ turns 1))
                (bracket 'c (lambda () (if (< turns 2) (again #f) turns))))))
(reset (bracket 'a (lambda () (* 2 (shift k (k (k 1)))))))
(let/ec return (bracket 'a (lambda () (reset (bracket 'b (lambda () (return 1)))))))
(bracket 'a (lambda () (values 1 2)))

;; A winder may itself jump or capture.
(let/ec outer (let/ec inner (dynamic-wind void (lambda () (inner 1)) (lambda () (outer 2)))))
(with-handlers ([values values]) (dynamic-wind void (lambda () (raise 1)) (lambda () (raise 2))))
(reset (list (let/ec out (dynamic-wind void (lambda () (out 1))
                                       (lambda () (shift k (list (k 0) (k 0))))))))

(define size (make-parameter 1 (lambda (n) (* n 10))))
(define colour (make-parameter 'red))
(list (size) (parameterize ([size 2]) (size)) (parameter? size) (parameter? car))
(parameterize ([size 2]) (size 3) (size))
(size)
(parameterize* ([size 2] [colour (size)]) (colour))
(parameterize ([size 2] [colour (size)]) (colour))

;; A captured `parameterize` brings back all the parameters that it saw.
(define later
  (parameterize ([colour 'green])
    (reset (parameterize ([size 2]) (shift k k) (list (size) (colour))))))
(parameterize ([colour 'blue]) (later #f))
(with-handlers ([values (lambda (e) (colour))]) (parameterize ([colour 'blue]) (raise 1)))

(define next (make-derived-parameter size add1 -))
(parameterize ([next 5]) (list (size) (next) (parameter? next)))
(define saved (parameterize ([colour 'black]) (current-parameterization)))
(list (call-with-parameterization saved colour) (parameterization? saved))
